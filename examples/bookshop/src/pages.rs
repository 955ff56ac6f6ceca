//! The HTML templates. They escape every value that they are given.

use axum::response::Html;
use minijinja::Environment;
use reqsieve::Report;
use serde::Serialize;

pub(crate) struct Pages(Environment<'static>);

impl Pages {
    pub(crate) fn new(shop_name: &str) -> Result<Self, Box<dyn std::error::Error>> {
        let mut templates = Environment::new();
        templates.add_global("shop", shop_name);
        templates.add_global("controls", crate::signup::controls()?);
        templates.add_template("layout.html", include_str!("../templates/layout.html"))?;
        templates.add_template("signup.html", include_str!("../templates/signup.html"))?;
        templates.add_template("welcome.html", include_str!("../templates/welcome.html"))?;
        templates.add_template("style.css", include_str!("../templates/style.css"))?;
        templates.add_template("live.js", include_str!("../templates/live.js"))?;
        Ok(Self(templates))
    }

    pub(crate) fn draw(&self, name: &str, values: impl Serialize) -> Result<Html<String>, Report> {
        let page = self
            .0
            .get_template(name)
            .and_then(|template| template.render(values));
        page.map(Html).map_err(Report::internal)
    }
}
