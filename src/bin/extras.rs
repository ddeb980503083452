//! The page's worker for what few visits need: the full solver, the generator and model files.

fn main() {
    ndsr::web::serve_extras();
}
