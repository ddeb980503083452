//! The page's worker for what few visits need: microlp, the generator and model files.

fn main() {
    ndsr::web::serve_extras();
}
