//! Paints a picture on a canvas.

use crate::editor::geometry::Point;
use crate::editor::picture::{
    Anchor, BACKING, FONT_FAMILY, INK_VARIABLES, Ink, Palette, Pen, Picture, Shape,
};
use crate::web::download;
use gloo::utils::{body, document, window};
use js_sys::Array;
use std::f64::consts::TAU;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

/// Pixels of an exported PNG per pixel of the page.
const EXPORT_DENSITY: f64 = 2.0;

/// The style sheet's colours for the theme in force.
pub fn palette() -> Palette {
    // A variable reads back as it was written; a property that uses it reads back as a colour.
    let resolve = |variable: &str| {
        body().style().set_property("outline-color", &format!("var({variable})")).ok()?;
        window().get_computed_style(&body()).ok()??.get_property_value("outline-color").ok()
    };
    INK_VARIABLES.map(|variable| resolve(variable).unwrap_or_default())
}

pub fn download_png(picture: &Picture, name: String) {
    let Some(canvas) = new_canvas() else { return };
    paint_on_paper(&canvas, picture, &palette(), EXPORT_DENSITY);
    let save = move |blob: Option<web_sys::Blob>| {
        blob.into_iter().for_each(|blob| download::blob(&name, blob.into()));
    };
    let _ = canvas.to_blob(Closure::once_into_js(save).unchecked_ref());
}

pub fn new_canvas() -> Option<HtmlCanvasElement> {
    document().create_element("canvas").ok().map(JsCast::unchecked_into)
}

pub fn paint_on_paper(
    canvas: &HtmlCanvasElement,
    picture: &Picture,
    palette: &Palette,
    density: f64,
) {
    if let Some(mut brush) = Brush::on_paper(canvas, picture.size, palette, density) {
        brush.draw_all(&picture.shapes);
    }
}

/// A context that is told only of the styles that change, since each one has to be parsed.
pub struct Brush<'a> {
    context: CanvasRenderingContext2d,
    palette: &'a Palette,
    fill: Option<Ink>,
    pen: Option<Pen>,
    font: Option<f64>,
    anchor: Option<Anchor>,
}

impl<'a> Brush<'a> {
    /// Gives the canvas its size and clears it.
    pub fn on_paper(
        canvas: &HtmlCanvasElement,
        size: Point,
        palette: &'a Palette,
        density: f64,
    ) -> Option<Self> {
        let pixels = [size.x, size.y].map(|side| (side * density).round().max(1.0) as u32);
        if pixels != [canvas.width(), canvas.height()] {
            canvas.set_width(pixels[0]);
            canvas.set_height(pixels[1]);
        }
        let context: CanvasRenderingContext2d = canvas.get_context("2d").ok()??.unchecked_into();
        context.set_transform(density, 0.0, 0.0, density, 0.0, 0.0).ok()?;
        context.set_line_join("round");
        let mut brush = Self { context, palette, fill: None, pen: None, font: None, anchor: None };
        brush.fill(Ink::Paper).fill_rect(0.0, 0.0, size.x + 1.0, size.y + 1.0);
        Some(brush)
    }

    /// Copies another canvas pixel for pixel, moved by so many device pixels.
    pub fn copy(&self, other: &HtmlCanvasElement, shift: Point) {
        self.context.save();
        let _ = self.context.reset_transform();
        let _ = self.context.draw_image_with_html_canvas_element(
            other,
            shift.x.round(),
            shift.y.round(),
        );
        self.context.restore();
    }

    pub fn draw_all(&mut self, shapes: &[Shape]) {
        shapes.iter().for_each(|shape| self.draw(shape));
    }

    fn draw(&mut self, shape: &Shape) {
        let context = &self.context;
        context.begin_path();
        match *shape {
            Shape::Line { curve, pen } => {
                context.move_to(curve.from.x, curve.from.y);
                match curve.control {
                    Some(via) => context.quadratic_curve_to(via.x, via.y, curve.to.x, curve.to.y),
                    None => context.line_to(curve.to.x, curve.to.y),
                }
                self.pen(pen).stroke();
            }
            Shape::Triangle { corners, ink } => {
                corners.iter().for_each(|corner| context.line_to(corner.x, corner.y));
                self.fill(ink).fill();
            }
            Shape::Disc { centre, radius, fill, rim } => {
                let _ = context.arc(centre.x, centre.y, radius, 0.0, TAU);
                self.fill(fill).fill();
                rim.into_iter().for_each(|pen| self.pen(pen).stroke());
            }
            Shape::Outline { ref lines, fill, pen } => {
                for line in lines {
                    line.first().inspect(|start| context.move_to(start.x, start.y));
                    line.iter().skip(1).for_each(|corner| context.line_to(corner.x, corner.y));
                }
                fill.into_iter().for_each(|ink| self.fill(ink).fill());
                pen.into_iter().for_each(|pen| self.pen(pen).stroke());
            }
            Shape::Text { at, anchor, ref text, size, ink, backed } => {
                if self.anchor.replace(anchor) != Some(anchor) {
                    context.set_text_align(["left", "center", "right"][anchor as usize]);
                }
                if self.font.replace(size) != Some(size) {
                    context.set_font(&format!("{size}px {FONT_FAMILY}"));
                }
                let baseline = at.y + 0.35 * size;
                if backed {
                    let _ =
                        self.pen(Pen::new(Ink::Paper, BACKING)).stroke_text(text, at.x, baseline);
                }
                let _ = self.fill(ink).fill_text(text, at.x, baseline);
            }
        }
    }

    fn fill(&mut self, ink: Ink) -> &CanvasRenderingContext2d {
        if self.fill.replace(ink) != Some(ink) {
            self.context.set_fill_style_str(&self.palette[ink as usize]);
        }
        &self.context
    }

    fn pen(&mut self, pen: Pen) -> &CanvasRenderingContext2d {
        let old = self.pen.replace(pen);
        if old.map(|old| old.ink) != Some(pen.ink) {
            self.context.set_stroke_style_str(&self.palette[pen.ink as usize]);
        }
        if old.map(|old| old.width) != Some(pen.width) {
            self.context.set_line_width(pen.width);
            // Round ends are slow to paint, and on a thin line nobody sees them.
            self.context.set_line_cap(if pen.width > 1.0 { "round" } else { "butt" });
        }
        if old.map(|old| old.dash) != Some(pen.dash) {
            let dash: Array = pen.dash.into_iter().flatten().map(JsValue::from).collect();
            let _ = self.context.set_line_dash(&dash);
        }
        &self.context
    }
}
