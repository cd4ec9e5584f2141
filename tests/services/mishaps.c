/* Preloaded into a program, to give it a failing disk or a wrong clock.
 *
 * MISHAP       What befalls write number MISHAP_AT, counting every change to a file:
 *                kill     half of it lands, and the process dies
 *                full     it fails for want of space, as does every later write of data
 *                io       it fails
 *                landed   it lands, and is reported to have failed
 * MISHAP_COUNT A file that is given the number of writes at exit.
 * CLOCK_SHIFT  Seconds to add to the time of day.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))

enum fate { SPARED, KILL, FULL, IO, LANDED };

static atomic_long writes;

static long number(const char *name) {
    const char *text = getenv(name);
    return text ? atol(text) : 0;
}

/* `fd` is -1 for a change of name. Pipes and sockets are left alone. */
static enum fate fate_of(int fd, int takes_space) {
    struct stat about;
    if (fd >= 0 && (fstat(fd, &about) != 0 || !(S_ISREG(about.st_mode) || S_ISDIR(about.st_mode)))) return SPARED;
    const char *mishap = getenv("MISHAP");
    long own = ++writes, at = number("MISHAP_AT");
    if (!mishap) return SPARED;
    if (!strcmp(mishap, "full")) return own >= at && takes_space ? FULL : SPARED;
    return own != at ? SPARED : !strcmp(mishap, "kill") ? KILL : !strcmp(mishap, "io") ? IO : LANDED;
}

#define BEFALL(fd, takes_space, whole, half)                    \
    switch (fate_of(fd, takes_space)) {                         \
    case KILL: (void)(half); kill(getpid(), SIGKILL); return -1; \
    case FULL: errno = ENOSPC; return -1;                       \
    case LANDED: (void)(whole); /* fall through */              \
    case IO: errno = EIO; return -1;                            \
    default: return whole;                                      \
    }

ssize_t write(int fd, const void *bytes, size_t size) {
    BEFALL(fd, 1, REAL(write)(fd, bytes, size), REAL(write)(fd, bytes, size / 2))
}

ssize_t pwrite64(int fd, const void *bytes, size_t size, off64_t at) {
    BEFALL(fd, 1, REAL(pwrite64)(fd, bytes, size, at), REAL(pwrite64)(fd, bytes, size / 2, at))
}

int fsync(int fd) { BEFALL(fd, 0, REAL(fsync)(fd), 0) }

int fdatasync(int fd) { BEFALL(fd, 0, REAL(fdatasync)(fd), 0) }

int ftruncate64(int fd, off64_t size) { BEFALL(fd, 0, REAL(ftruncate64)(fd, size), 0) }

int rename(const char *from, const char *to) { BEFALL(-1, 0, REAL(rename)(from, to), 0) }

int clock_gettime(clockid_t clock, struct timespec *time) {
    int failed = REAL(clock_gettime)(clock, time);
    if (clock == CLOCK_REALTIME) time->tv_sec += number("CLOCK_SHIFT");
    return failed;
}

__attribute__((destructor)) static void tell_count(void) {
    const char *path = getenv("MISHAP_COUNT");
    FILE *file = path ? fopen(path, "w") : NULL;
    if (!file) return;
    fprintf(file, "%ld", (long)writes);
    fclose(file);
}
