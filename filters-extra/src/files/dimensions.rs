use reqsieve_core::plugin::*;

use super::picture_size::shown_size;
use super::types::content_type;
use super::{file_type, samples, upload};

/// Width over height, written `3/2` or `1.5`.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(try_from = "Literal", into = "Literal")]
struct Ratio {
    written: Literal,
    value: f64,
}

impl Ratio {
    fn new(width: u32, height: u32) -> Self {
        Self {
            written: Literal::new(format!("{width}/{height}")),
            value: f64::from(width) / f64::from(height),
        }
    }
}

impl TryFrom<Literal> for Ratio {
    type Error = &'static str;

    fn try_from(written: Literal) -> Result<Self, Self::Error> {
        let read = |text: &str| {
            let (width, height) = text.split_once('/').unwrap_or((text, "1"));
            Some(width.trim().parse::<f64>().ok()? / height.trim().parse::<f64>().ok()?)
        };
        let value = written
            .value()
            .as_number()
            .map(Number::to_f64)
            .or_else(|| read(written.value().as_str()?));
        let value = value
            .filter(|value| value.is_finite() && *value > 0.0)
            .ok_or("expected a ratio such as 3/2 or 1.5")?;
        Ok(Self { written, value })
    }
}

impl From<Ratio> for Literal {
    fn from(ratio: Ratio) -> Self {
        ratio.written
    }
}

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
struct Limits {
    #[serde(skip_serializing_if = "Option::is_none")]
    width: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    height: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    min_width: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    min_height: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_width: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_height: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    ratio: Option<Ratio>,
    #[serde(skip_serializing_if = "Option::is_none")]
    min_ratio: Option<Ratio>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_ratio: Option<Ratio>,
}

impl Limits {
    /// The name of the first limit that a picture of this size breaks.
    fn broken_by(&self, width: usize, height: usize) -> Option<&'static str> {
        let (across, down) = (width as f64, height as f64);
        let ratio = across / down;
        // Sizes are whole pixels, so a ratio can be off by about one.
        let tolerance = 1.0 / (f64::midpoint(across, down).max(down) + 1.0);
        let limits = [
            ("width", self.width.is_some_and(|wanted| width != wanted)),
            ("height", self.height.is_some_and(|wanted| height != wanted)),
            ("min_width", self.min_width.is_some_and(|min| width < min)),
            (
                "min_height",
                self.min_height.is_some_and(|min| height < min),
            ),
            ("max_width", self.max_width.is_some_and(|max| width > max)),
            (
                "max_height",
                self.max_height.is_some_and(|max| height > max),
            ),
            (
                "ratio",
                self.ratio
                    .as_ref()
                    .is_some_and(|wanted| (ratio - wanted.value).abs() > tolerance),
            ),
            (
                "min_ratio",
                self.min_ratio.as_ref().is_some_and(|min| ratio < min.value),
            ),
            (
                "max_ratio",
                self.max_ratio.as_ref().is_some_and(|max| ratio > max.value),
            ),
        ];
        limits
            .into_iter()
            .find_map(|(name, is_broken)| is_broken.then_some(name))
    }
}

impl Validator for Limits {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        let upload = upload(value)?;
        let found = content_type(upload)?;
        if found == file_type::SVG {
            return Ok(());
        }
        ensure(found.has_media_type("image/*"))?;
        let size = upload
            .open()
            .and_then(shown_size)
            .map_err(Fault::internal)?;
        let (width, height) = size.ok_or_else(Fault::new)?;
        self.broken_by(width, height)
            .map_or(Ok(()), |limit| Err(Fault::case(limit)))
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.kind(Kind::File);
    }

    fn bind(&mut self, _: &mut Binder<'_>) -> Result<(), RuleError> {
        let pixels = [
            self.width,
            self.height,
            self.min_width,
            self.min_height,
            self.max_width,
            self.max_height,
        ];
        if pixels.iter().all(Option::is_none)
            && [&self.ratio, &self.min_ratio, &self.max_ratio]
                .iter()
                .all(|ratio| ratio.is_none())
        {
            return Err(RuleError::new(
                "a limit is needed, such as `min_width=100` or `ratio=3/2`",
            ));
        }
        Ok(())
    }
}

reqsieve_core::built_in_builder! {
    /// What [`dimensions`] makes.
    ///
    /// ```
    /// # mod reqsieve { pub use {reqsieve_core::*, reqsieve_filters_extra as filters}; }
    /// use reqsieve::{Pipeline, Upload, filters::dimensions};
    ///
    /// # let bytes = include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/src/files/3x2.png"));
    /// let picture = Upload::new("3x2.png", None, bytes);
    /// assert!(Pipeline::new(dimensions().max_width(100).ratio(3, 2))?.check(picture).is_ok());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub struct DimensionsRule(Limits);
    /// The exact width. By default any.
    fn width(pixels: usize);
    /// The exact height. By default any.
    fn height(pixels: usize);
    /// The least width. By default any.
    fn min_width(pixels: usize);
    /// The least height. By default any.
    fn min_height(pixels: usize);
    /// The greatest width. By default any.
    fn max_width(pixels: usize);
    /// The greatest height. By default any.
    fn max_height(pixels: usize);
    /// The exact shape, to within about a pixel. By default any.
    fn ratio(width: u32, height: u32) => ratio = Some(Ratio::new(width, height));
    /// The narrowest shape. By default any.
    fn min_ratio(width: u32, height: u32) => min_ratio = Some(Ratio::new(width, height));
    /// The widest shape. By default any.
    fn max_ratio(width: u32, height: u32) => max_ratio = Some(Ratio::new(width, height));
}

define_filters! {
    /// An uploaded image within these limits, in pixels as it is shown, after any EXIF rotation. A
    /// ratio is width over height, such as `3/2` or `1.5`. SVG, which has no pixels, passes.
    pub fn dimensions() -> DimensionsRule;
    Filter::validator::<Limits>("dimensions")
        .takes(Kinds::FILE)
        .message("{field} must be an image whose size can be read")
        .cases(&[
            ("width", "{field} must be {width} {width|pixel|pixels} wide"),
            ("height", "{field} must be {height} {height|pixel|pixels} high"),
            ("min_width", "{field} must be at least {min_width} {min_width|pixel|pixels} wide"),
            ("min_height", "{field} must be at least {min_height} {min_height|pixel|pixels} high"),
            ("max_width", "{field} must be at most {max_width} {max_width|pixel|pixels} wide"),
            ("max_height", "{field} must be at most {max_height} {max_height|pixel|pixels} high"),
            ("ratio", "{field} must have an aspect ratio of {ratio}"),
            ("min_ratio", "{field} must have an aspect ratio of at least {min_ratio}"),
            ("max_ratio", "{field} must have an aspect ratio of at most {max_ratio}"),
        ])
        .examples(&[
            accepts("dimensions:max_width=100,ratio=3/2", "3x2.png").file(samples::PNG_3_BY_2),
            rejects("dimensions:min_height=100", "3x2.png").file(samples::PNG_3_BY_2),
        ]);
}
