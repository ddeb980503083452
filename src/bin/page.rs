//! The page.

fn main() {
    ndsr::web::start_page();
}
