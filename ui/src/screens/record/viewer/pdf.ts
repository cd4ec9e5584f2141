// Only pages are drawn. A PDF's scripts, links and forms are never run.
import { getDocument, PDFWorker, type PDFDocumentProxy } from "pdfjs-dist/legacy/build/pdf.mjs";
import Reader from "pdfjs-dist/legacy/build/pdf.worker.min.mjs?worker";
import jbig2 from "pdfjs-dist/wasm/jbig2.wasm?url";
import openjpeg from "pdfjs-dist/wasm/openjpeg.wasm?url";

/** Scanners compress pages with these. Naming them here puts them in the build, side by side. */
const DECODERS = [jbig2, openjpeg].map((file) => new URL(".", new URL(file, location.href)).href);
/** In pixels across: enough to read small print when the window is large. */
const WIDTH = 1800;
const MOST_HEIGHT = 6000;

export function open(bytes: ArrayBuffer): { document: Promise<PDFDocumentProxy>; close: () => void } {
  const port = new Reader();
  const worker = PDFWorker.create({ port });
  const task = getDocument({ data: bytes.slice(0), worker, wasmUrl: DECODERS[0], isEvalSupported: false });
  return { document: task.promise, close: () => void task.destroy().finally(() => port.terminate()) };
}

export async function draw(document: PDFDocumentProxy, number: number): Promise<HTMLCanvasElement> {
  const page = await document.getPage(number);
  const { width, height } = page.getViewport({ scale: 1 });
  const viewport = page.getViewport({ scale: Math.min(WIDTH / width, MOST_HEIGHT / height) });
  const canvas = Object.assign(window.document.createElement("canvas"), {
    width: viewport.width,
    height: viewport.height,
  });
  await page.render({ canvas, viewport }).promise;
  return canvas;
}
