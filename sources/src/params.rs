//! Header values of the form `token; name=value; name="quoted value"`.

use std::borrow::Cow;

/// Splits a `Content-Type` or `Content-Disposition` into its first token and its parameters.
pub(crate) fn split(header: &[u8]) -> (&[u8], Params<'_>) {
    let end = memchr::memchr(b';', header).unwrap_or(header.len());
    (header[..end].trim_ascii(), Params(&header[end..]))
}

/// A parameter has an unclosed quote, or stands twice with different values.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Ambiguous;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Params<'h>(&'h [u8]);

impl<'h> Params<'h> {
    /// The value of the parameter `wanted`, whose name may be in any case.
    pub(crate) fn get(self, wanted: &str) -> Result<Option<Cow<'h, [u8]>>, Ambiguous> {
        let mut found = None;
        let mut rest = self.0;
        while let Some(at) = memchr::memchr2(b'=', b';', rest) {
            let (name, is_pair) = (rest[..at].trim_ascii(), rest[at] == b'=');
            rest = rest[at + 1..].trim_ascii_start();
            if !is_pair {
                continue;
            }
            let value;
            (value, rest) = match rest.strip_prefix(b"\"") {
                Some(inside) => quoted(inside)?,
                None => {
                    let end = memchr::memchr(b';', rest).unwrap_or(rest.len());
                    (rest[..end].trim_ascii_end().into(), &rest[end..])
                }
            };
            if name.eq_ignore_ascii_case(wanted.as_bytes()) {
                if found.is_some_and(|earlier| earlier != value) {
                    return Err(Ambiguous);
                }
                found = Some(value);
            }
        }
        Ok(found)
    }
}

/// Browsers send a backslash as it is, while Go and older curl write `\"` for a quote. So a value
/// ends at the first quote that ends the parameter, and only `\"` before that is an escape.
/// `\";` ends it only if the next quote opens another value: in `"a\"; b.txt"` it does not.
fn quoted(text: &[u8]) -> Result<(Cow<'_, [u8]>, &[u8]), Ambiguous> {
    let mut unescaped = Vec::new();
    let mut start = 0;
    for at in memchr::memchr_iter(b'"', text) {
        let (piece, rest) = (&text[start..at], text[at + 1..].trim_ascii_start());
        let is_escape = piece.ends_with(b"\\")
            && memchr::memchr(b'"', rest)
                .is_some_and(|next| !rest[..next].trim_ascii_end().ends_with(b"="));
        if matches!(rest.first(), None | Some(b';')) && !is_escape {
            if start == 0 {
                return Ok((piece.into(), rest));
            }
            unescaped.extend_from_slice(piece);
            return Ok((unescaped.into(), rest));
        }
        unescaped.extend_from_slice(piece.strip_suffix(b"\\").ok_or(Ambiguous)?);
        unescaped.push(b'"');
        start = at + 1;
    }
    Err(Ambiguous)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn get(header: &str, name: &str) -> Result<Option<String>, Ambiguous> {
        let value = split(header.as_bytes()).1.get(name)?;
        Ok(value.map(|value| String::from_utf8(value.into()).unwrap()))
    }

    #[test]
    fn reads_parameters_as_clients_write_them() {
        for (header, name) in [
            (r#"form-data; name="a""#, "a"),
            ("form-data;NAME = a ; x=1", "a"),
            (r#"form-data; filename="x; name=b"; name="a""#, "a"),
            (r#"form-data; flag; name="say \"hi\"""#, r#"say "hi""#),
            (r#"form-data; name="C:\dir\"; x="y""#, r"C:\dir\"),
            (r#"form-data; name="a\"; b\"; c"; x="y""#, r#"a"; b"; c"#),
            (r#"form-data; filename="x\"; name=\"b"; name="a""#, "a"),
            (r#"form-data; name="""#, ""),
        ] {
            assert_eq!(get(header, "name"), Ok(Some(name.into())), "{header}");
        }
        assert_eq!(get("form-data; filename=a", "name"), Ok(None));
    }

    #[test]
    fn refuses_what_can_be_read_two_ways() {
        for header in [r#"x; name="a"#, "x; name=a; name=b", r#"x; name="a"b""#] {
            assert_eq!(get(header, "name"), Err(Ambiguous), "{header}");
        }
    }
}
