// A small window that offers its arguments as files to drag, as a file manager does.
#include <gtk/gtk.h>

static void give(GtkWidget *widget, GdkDragContext *drag, GtkSelectionData *data, guint info, guint time, gpointer uris) {
    gtk_selection_data_set_uris(data, uris);
}

int main(int count, char **words) {
    gtk_init(NULL, NULL);
    GtkWidget *window = gtk_window_new(GTK_WINDOW_POPUP), *source = gtk_event_box_new();
    gtk_container_add(GTK_CONTAINER(window), source);
    gtk_drag_source_set(source, GDK_BUTTON1_MASK, NULL, 0, GDK_ACTION_COPY);
    gtk_drag_source_add_uri_targets(source);
    g_signal_connect(source, "drag-data-get", G_CALLBACK(give), words + 1);
    g_signal_connect(source, "drag-end", gtk_main_quit, NULL);
    gtk_window_set_title(GTK_WINDOW(window), "Drag source");
    gtk_window_set_default_size(GTK_WINDOW(window), 80, 80);
    gtk_window_move(GTK_WINDOW(window), 1310, 810);
    gtk_widget_show_all(window);
    gtk_main();
}
