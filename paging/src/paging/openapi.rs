//! The paging parameters in an OpenAPI document.

use reqsieve_core::{Map, Value};

use super::Paging;

impl Paging {
    /// The OpenAPI Parameter Objects of what [`page`](Self::page) reads.
    ///
    /// ```
    /// # use reqsieve::paging::Paging;
    /// let parameters = Paging::new().first_page(1).max_size(50).page_parameters();
    /// assert_eq!(parameters[0].get("schema.minimum").to_string(), "1");
    /// assert_eq!(parameters[1].get("schema.maximum").to_string(), "50");
    /// ```
    pub fn page_parameters(&self) -> Vec<Value<'static>> {
        // No page up to this one has an offset that is refused.
        let last = i64::MAX / i64::from(self.max_size.max(1));
        let last = u32::try_from(last).unwrap_or(u32::MAX).max(self.first_page);
        let schema = integer(self.first_page, last, self.first_page);
        let description = format!("The page's number. The first is {}.", self.first_page);
        vec![
            parameter(&self.page_name, description, schema),
            self.size_parameter(),
        ]
    }

    /// The OpenAPI Parameter Objects of what [`cursor_page`](Self::cursor_page) reads.
    pub fn cursor_parameters(&self) -> Vec<Value<'static>> {
        let description =
            "Where the page starts, from a link of the page before. Leave it out for the first.";
        let schema = Map::from_iter([("type", "string")]);
        vec![
            parameter(&self.cursor_name, description.to_owned(), schema),
            self.size_parameter(),
        ]
    }

    fn size_parameter(&self) -> Value<'static> {
        let schema = integer(1, self.max_size, self.default_size.min(self.max_size));
        parameter(
            &self.size_name,
            "How many items a page has.".to_owned(),
            schema,
        )
    }
}

fn integer(minimum: u32, maximum: u32, default: u32) -> Map<'static> {
    let is_small = i32::try_from(maximum).is_ok();
    Map::from_iter([
        ("type", Value::from("integer")),
        ("format", if is_small { "int32" } else { "int64" }.into()),
        ("minimum", minimum.into()),
        ("maximum", maximum.into()),
        ("default", default.into()),
    ])
}

fn parameter(name: &str, description: String, schema: Map<'static>) -> Value<'static> {
    Value::from(Map::from_iter([
        ("name", Value::from(name.to_owned())),
        ("in", "query".into()),
        ("description", description.into()),
        ("schema", schema.into()),
    ]))
}
