//! The page's solver, in a Web Worker.

fn main() {
    ndsr::web::serve_solver();
}
