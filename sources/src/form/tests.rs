use proptest::prelude::*;
use reqsieve_core::{Flaw, Value};

use super::*;

fn json(query: &str) -> String {
    Form::query(query.as_bytes())
        .read()
        .unwrap()
        .unchecked()
        .to_string()
}

#[test]
fn brackets_nest_and_repeated_names_keep_every_value() {
    assert_eq!(json("a[1]=y&a[0]=x&a[]=z"), r#"{"a":["x","y","z"]}"#);
    assert_eq!(
        json("a%5Bb%5D%5B%5D=1&c=1&c=2"),
        r#"{"a":{"b":["1"]},"c":["1","2"]}"#
    );
    assert_eq!(json("a[7]=x&a[]=y"), r#"{"a":{"7":"x","8":"y"}}"#);
    assert_eq!(
        json("a[b]c]=1&[x]=2&d[=3"),
        r#"{"a[b]c]":"1","[x]":"2","d[":"3"}"#
    );
}

#[test]
fn a_flaw_spoils_only_its_own_field() {
    let form = Form::query(b"a=1&a[x]=2&b=%E9&c=%C3&%A9=1&d=fine");
    let contents = form.read().unwrap();
    let get = |name| contents.unchecked().get(name);
    assert_eq!(get("a"), Value::Unreadable(Flaw::MixedName));
    assert_eq!(get("b"), Value::Unreadable(Flaw::Encoding));
    assert_eq!(get("c"), Value::Unreadable(Flaw::Encoding));
    assert_eq!(get("d"), "fine".into());
}

#[test]
fn a_charset_field_names_the_encoding() {
    assert_eq!(
        json("q=%80&_charset_=windows-1252"),
        r#"{"q":"€","_charset_":"windows-1252"}"#
    );
    assert_eq!(
        Form::body(b"_charset_=martian")
            .read()
            .unwrap_err()
            .status(),
        415
    );
}

#[test]
fn limits_are_exact() {
    let status = |query: &str, limits| {
        Form::query(query.as_bytes())
            .limits(limits)
            .read()
            .err()
            .map(|report| report.status())
    };
    assert_eq!(status("a&b", Limits::new().fields(2)), None);
    assert_eq!(status("a&b&c", Limits::new().fields(2)), Some(413));
    assert_eq!(status("a[b]=1", Limits::new().nesting(2)), None);
    assert_eq!(status("a[b][c]=1", Limits::new().nesting(2)), Some(413));
    assert_eq!(status("abc", Limits::new().query(2)), Some(413));
}

#[test]
fn an_index_past_64_bits_is_only_a_name() {
    assert_eq!(
        json("a[9223372036854775808]=x&a[]=y"),
        r#"{"a":{"9223372036854775808":"x","0":"y"}}"#
    );
    assert_eq!(
        json("a[9223372036854775808]=x&a[9223372036854775807]=y&a[]=z"),
        r#"{"a":{"9223372036854775808":"x","9223372036854775807":"y","9223372036854775809":"z"}}"#
    );
}

#[test]
fn escapes_in_every_name_fit_the_buffer() {
    let expected = format!(r#"{{"%":[{}""]}}"#, r#""","#.repeat(499));
    assert_eq!(json(&"%&".repeat(500)), expected);
}

#[test]
fn large_lists_and_maps_are_filled_in_any_order() {
    let column = |name: &'static str| {
        (0..100)
            .rev()
            .map(move |row| format!("l[{row}][{name}]={row}&m[k{row}][]={name}&n{row}={name}&"))
    };
    let query: String = column("a").chain(column("b")).collect();
    let form = Form::query(query.as_bytes());
    let contents = form.read().unwrap();
    let get = |path: String| contents.unchecked().get(&path).to_string();
    assert_eq!(contents.unchecked().get("l").as_list().unwrap().len(), 100);
    for row in 0..100 {
        assert_eq!(
            get(format!("l.{row}")),
            format!(r#"{{"a":"{row}","b":"{row}"}}"#)
        );
        assert_eq!(get(format!("m.k{row}")), r#"["a","b"]"#);
        assert_eq!(get(format!("n{row}")), r#"["a","b"]"#);
    }
}

#[test]
fn a_longer_list_takes_hardly_more_allocations() {
    let allocations = |rows: usize| {
        let query: String = (0..rows)
            .map(|row| format!("l%5B{row}%5D%5Ba%5D=1&t=2&"))
            .collect();
        allocation_counter::measure(|| drop(Form::query(query.as_bytes()).read())).count_total
    };
    assert!(allocations(3) <= 4, "{}", allocations(3));
    assert!(allocations(1000) <= 12, "{}", allocations(1000));
}

proptest! {
    #[test]
    fn agrees_with_form_urlencoded(query in "([a-c]{1,9}|[&=+%é]|%[2-46-7][0-6A-Fa-f]|%C3%A9|%C3){0,60}") {
        let mut expected = indexmap::IndexMap::<_, Vec<Value<'_>>>::new();
        for (name, value) in form_urlencoded::parse(query.as_bytes()) {
            let is_lossy = name.contains('\u{FFFD}') || value.contains('\u{FFFD}');
            let value = if is_lossy { Value::Unreadable(Flaw::Encoding) } else { value.into() };
            expected.entry(name).or_default().push(value);
        }
        let form = Form::query(query.as_bytes());
        let contents = form.read().unwrap();
        let found = contents.unchecked().as_map().unwrap();
        prop_assert_eq!(found.len(), expected.len());
        for (found, (name, mut values)) in found.iter().zip(expected) {
            let value = if values.len() == 1 { values.remove(0) } else { values.into() };
            prop_assert_eq!(found, (&*name, value));
        }
    }

    #[test]
    fn encoded_pairs_read_back(pairs in prop::collection::btree_map("[^\\]_]{1,8}", ".{0,20}", 0..40)) {
        let query = form_urlencoded::Serializer::new(String::new()).extend_pairs(&pairs).finish();
        let form = Form::query(query.as_bytes());
        let contents = form.read().unwrap();
        let map = contents.unchecked().as_map().unwrap();
        prop_assert_eq!(map.len(), pairs.len());
        for (name, value) in &pairs {
            prop_assert_eq!(map.get(name), Some(value.as_str().into()));
        }
    }
}
