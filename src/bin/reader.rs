//! The page's reader of tables and graph files, in a Web Worker.

fn main() {
    ndsr::web::serve_reader();
}
