//! Fields of forms and cookies whose reading depends on the rules.

use std::collections::BTreeMap;

use proptest::prelude::*;
use reqsieve::{Context, Form, Input, Limits, Settings, Sieve, Source, Upload, rule};

use super::*;

fn checked(rules: &RuleSet, input: &impl Input) -> String {
    let result = rules.check(input);
    result.map_or_else(|report| faults(&report), |values| values.to_string())
}

fn query(lines: &str, query: &str) -> String {
    checked(&fields(lines), &Form::query(query.as_bytes()))
}

/// Each part is what follows `name=` in its headers, and its content.
fn multipart_with(settings: &Settings, parts: &[(&str, &str)]) -> Result<Context<'static>, Report> {
    let mut request = "POST /\r\nContent-Type: multipart/form-data; boundary=X\r\n\r\n".to_owned();
    for (headers, content) in parts {
        request +=
            &format!("--X\r\nContent-Disposition: form-data; name={headers}\r\n\r\n{content}\r\n");
    }
    Context::builder(settings).raw((request + "--X--").as_bytes())
}

fn multipart(parts: &[(&str, &str)]) -> Context<'static> {
    multipart_with(&Settings::new(), parts).unwrap()
}

fn posted(lines: &str, parts: &[(&str, &str)]) -> String {
    checked(&fields(lines), &multipart(parts))
}

fn cookies(header: &str) -> Context<'static> {
    let request = format!("GET /?token=new\nCookie: {header}\n\n");
    Context::builder(&Settings::new().cookies(true))
        .raw(request.as_bytes())
        .unwrap()
}

#[test]
fn a_dotted_name_is_the_path_that_a_rule_names() {
    for (lines, sent, clean) in [
        (r#""a.b" = "integer""#, "a.b=1&c.d=2", r#"{"a":{"b":1}}"#),
        (
            r#""l.*.a" = "integer""#,
            "l[1].a=2&l.0.a=1&l[2][a]=3",
            r#"{"l":[{"a":1},{"a":2},{"a":3}]}"#,
        ),
        (
            r#""a.b.*" = "integer""#,
            "a.b[]=1&a.b[]=2",
            r#"{"a":{"b":[1,2]}}"#,
        ),
        (r#""a.*" = "string""#, "a.b.c=x", r#"{"a":{"b.c":"x"}}"#),
        (
            r#"'a.v1\.0' = "string""#,
            "a.v1.0=x",
            r#"{"a":{"v1.0":"x"}}"#,
        ),
        (r#"a = "object""#, "a.b.c=x", r#"{"a":{"b":{"c":"x"}}}"#),
        (r#"a = "each:(integer)""#, "a.0=1", r#"{"a":[1]}"#),
    ] {
        assert_eq!(query(lines, sent), clean, "{lines}");
    }
    assert_eq!(query(r#""a.b" = "integer""#, "a.b=x"), "a.b:integer");
}

#[test]
fn a_dot_stays_in_a_key_that_no_rule_takes_for_a_path() {
    let both = "'a\\.b' = 'string'\n'a.b' = 'string'";
    assert_eq!(query(both, "a.b=1&a[b]=2"), r#"{"a.b":"1","a":{"b":"2"}}"#);
    assert_eq!(query("'*' = 'string'", "a.b=1"), r#"{"a.b":"1"}"#);
    assert_eq!(query("a = 'list'", "a=1&a.size=1"), r#"{"a":["1"]}"#);
    assert_eq!(query("'a.b.c' = 'required'", "a[b.c]=1"), "a.b.c:required");
    assert_eq!(
        run(&fields("'a.b' = 'required'"), r#"{"a.b":1}"#),
        "a.b:required"
    );

    let form = Form::query(b"a.b=1");
    assert_eq!(
        checked(&fields("'a.b' = 'integer'"), &form),
        r#"{"a":{"b":1}}"#
    );
    assert_eq!(
        checked(&fields(r"'a\.b' = 'integer'"), &form),
        r#"{"a.b":1}"#
    );
    assert_eq!(
        form.read().unwrap().unchecked().to_string(),
        r#"{"a.b":"1"}"#
    );
}

#[test]
fn references_variables_and_variants_see_dotted_names() {
    assert_eq!(
        query("why = 'required_if:f.state,shut'", "f.state=shut"),
        "why:required_if"
    );
    let typed =
        rules("[types.t.fields]\nwhy = 'required_if:f.state,shut'\n[fields]\n'l.*' = 'type:t'");
    assert_eq!(
        checked(&typed, &Form::query(b"l[0].f.state=shut")),
        "l.0.why:required_if"
    );
    let union = rules(
        "[fields.pay]\ntag = 'kind'\nvariants = { bank = { fields = { iban = 'required' } } }",
    );
    assert_eq!(
        checked(&union, &Form::query(b"pay.kind=bank&pay.iban=x")),
        r#"{"pay":{"iban":"x","kind":"bank"}}"#
    );

    let request = reqsieve::http::Request::post("/?f.min=1&f.max=0")
        .body("")
        .unwrap();
    let cx = Context::from_request(&request).unwrap();
    assert_eq!(cx.query().get::<u8>("f.min", rule!("integer")).unwrap(), 1);
    assert!(cx.query().contains("f.max").unwrap());
    assert_eq!(
        cx.query()
            .get::<u8>("f.min", rule!("integer|gt:max"))
            .unwrap(),
        1
    );
    assert_eq!(
        checked(
            &fields("'f.min' = { rules = 'integer', from = 'get' }"),
            &cx
        ),
        r#"{"f":{"min":1}}"#
    );
}

#[test]
fn a_list_with_gaps_keeps_the_clients_indexes_in_faults() {
    let rows = "r = 'list'\n'r.*.n' = 'integer'\n";
    assert_eq!(
        query(rows, "r[10][n]=2&r[9][n]=1"),
        r#"{"r":[{"n":1},{"n":2}]}"#
    );
    assert_eq!(query(rows, "r[1][n]=1&r[7].n=x"), "r.7.n:integer");
    assert_eq!(
        query("r = 'list|trim'\n'r.*' = 'integer'", "r[1]=+1&r[7]=x"),
        "r.7:integer"
    );
    assert_eq!(
        query("r = 'list|each:(integer)'", "r[1]=1&r[7]=x"),
        "r.7:integer"
    );
    assert_eq!(
        query(
            "r = 'list'\n'r.*' = 'list'\n'r.*.*' = 'integer'",
            "r[3][5]=x"
        ),
        "r.3.5:integer"
    );
    assert_eq!(
        query("r = 'list'\n'r.7' = 'required|integer'", "r[1]=x&r[7]=2"),
        r#"{"r":[2]}"#
    );
    assert_eq!(
        query("r = 'list'\n'r.*' = 'distinct'", "r[1]=a&r[4]=b&r[7]=a"),
        "r.1:distinct r.7:distinct"
    );
    let pairs = "a = 'list'\nb = 'list'\n'a.*' = 'same:b.*'";
    assert_eq!(
        query(pairs, "a[2]=x&a[5]=y&b[1]=z&b[2]=x&b[6]=y"),
        "a.5:same"
    );
}

#[test]
fn numbered_keys_stay_a_map_unless_only_a_list_will_do() {
    for lines in ["r = 'array'", "r = 'object'", "'r.*' = 'string'"] {
        assert_eq!(query(lines, "r[7]=x"), r#"{"r":{"7":"x"}}"#);
    }
    assert_eq!(query("r = 'list'", "r[7]=x&r[a]=y"), "r:list");
    assert_eq!(run(&fields("r = 'list'"), r#"{"r":{"7":"x"}}"#), "r:list");
}

#[derive(Debug, PartialEq, Sieve)]
struct Line<'a> {
    sku: &'a str,
    count: u8,
}

#[derive(Debug, Sieve)]
struct Order<'a> {
    lines: Vec<Line<'a>>,
    stock: BTreeMap<u32, u8>,
    pictures: Vec<Option<Upload>>,
    receipt: Option<Upload>,
}

#[test]
fn derived_types_get_the_same_readings() {
    let cx = multipart(&[
        ("lines[4].sku", "b"),
        ("lines[4].count", "2"),
        (
            "lines[1]\r\nContent-Type: application/json",
            r#"{"sku":"a","count":1}"#,
        ),
        ("stock[17]", "3"),
        ("pictures[]; filename=\"\"", ""),
        ("pictures[]; filename=b.png", "b"),
        ("receipt\r\nContent-Type: application/pdf", "%PDF"),
    ]);
    let order = Order::sieve(&cx).unwrap();
    assert_eq!(
        order.lines,
        [Line { sku: "a", count: 1 }, Line { sku: "b", count: 2 }]
    );
    assert_eq!(order.stock, [(17, 3)].into());
    assert!(matches!(&order.pictures[..], [None, Some(picture)] if picture.name() == "b.png"));
    assert_eq!(order.receipt.unwrap().size(), 4);

    let form = Form::body(b"lines[4].sku=a&lines[4].count=300");
    assert_eq!(
        Order::sieve(&form).unwrap_err().violations()[0].field(),
        Some("lines.4.count")
    );
}

#[test]
fn aliases_flattened_fields_and_enums_take_dotted_names() {
    #[derive(Debug, PartialEq, Sieve)]
    enum Delivery {
        Post { zip: u32 },
    }
    #[derive(Debug, Sieve)]
    struct Parcel {
        #[serde(alias = "via")]
        delivery: Delivery,
        #[sieve(flatten)]
        rest: BTreeMap<String, Vec<u8>>,
    }
    let parcel = Parcel::sieve(&Form::query(b"via.Post.zip=1&sizes.3=2")).unwrap();
    assert_eq!(parcel.delivery, Delivery::Post { zip: 1 });
    assert_eq!(parcel.rest, [("sizes".into(), vec![2])].into());
}

const FILE: &str = r#"{"name":"b","size":1,"type":null}"#;

#[test]
fn an_unused_file_input_keeps_its_place_where_places_matter() {
    for name in ["p[]", "p"] {
        let (unused, used) = (
            format!("{name}; filename=\"\""),
            format!("{name}; filename=b"),
        );
        let parts = [(&*unused, ""), (&*used, "b"), (&*unused, "")];
        assert_eq!(
            posted("'p.*' = 'nullable|file'", &parts),
            format!(r#"{{"p":[null,{FILE},null]}}"#)
        );
        assert_eq!(
            posted("'p.*' = 'file'", &parts),
            format!(r#"{{"p":[{FILE}]}}"#)
        );
        assert_eq!(
            posted(
                "p = 'list'\n'p.0' = 'required|file'\n'p.1' = 'file'",
                &parts
            ),
            "p.0:required"
        );
    }
    let alone = [("p; filename=\"\"", "")];
    assert_eq!(posted("p = 'nullable|file'", &alone), "{}");
    assert_eq!(posted("p = 'list'\n'p.*' = 'nullable|file'", &alone), "{}");
}

#[test]
fn a_json_part_is_parsed_where_a_container_is_asked_for() {
    let json = "\r\nContent-Type: application/json";
    let (part, file) = (format!("m{json}"), format!("m; filename=data.json{json}"));
    for headers in [&part, &file, "m; filename=blob"] {
        let sent = [(headers, r#"{"a":["7"],"b":1}"#), ("z", "1")];
        assert_eq!(
            posted("'m.a.*' = 'integer'\nz = 'integer'", &sent),
            r#"{"m":{"a":[7]},"z":1}"#
        );
    }
    assert_eq!(posted("m = 'string'", &[(&part, "[1]")]), r#"{"m":"[1]"}"#);
    assert_eq!(
        posted("m = 'from_json|list'", &[(&part, "[1]")]),
        r#"{"m":[1]}"#
    );
    assert_eq!(
        posted("m = 'list'", &[(&part, "{}"), (&part, "{}")]),
        r#"{"m":[{},{}]}"#
    );
    assert_eq!(posted("m = 'object'", &[("m", "{}")]), "m:object");
    assert_eq!(posted("m = 'object'", &[(&part, "{oops")]), "m:json_syntax");
    assert_eq!(
        posted("m = 'object'", &[(&part, r#"{"a":1,"a":2}"#)]),
        "m.a:repeated_key"
    );
    assert_eq!(
        posted(
            "'m.a' = 'list'",
            &[(&part, r#"{"a":{"7":1}}"#), ("g[7]", "")]
        ),
        "m.a:list"
    );
    for lines in ["m = 'file'", "m = 'list'", "'m.*' = 'file'"] {
        assert!(
            posted(lines, &[(&file, "[1]")]).contains("data.json"),
            "{lines}"
        );
    }

    let wide: Vec<_> = (0..50).map(|key| format!(r#""k{key}":{key}"#)).collect();
    let wide = format!("{{{}}}", wide.join(","));
    let sent = [(&*format!("n{json}"), &*wide), (&*part, &*wide)];
    assert_eq!(
        posted("'n.k40' = 'integer'\n'm.k47' = 'integer'", &sent),
        r#"{"n":{"k40":40},"m":{"k47":47}}"#
    );

    for limits in [Limits::new().nesting(2), Limits::new().body(4)] {
        let cx =
            multipart_with(&Settings::new().limits(limits), &[(&file, r#"{"a":[]}"#)]).unwrap();
        assert_eq!(fields("m = 'object'").check(&cx).unwrap_err().status(), 413);
    }
}

#[test]
fn a_part_without_a_file_name_is_a_file_where_one_is_asked_for() {
    for (headers, content) in [
        ("d; filename=\"\"", "abc"),
        ("d\r\nContent-Type: text/csv", "a,b"),
        ("d", "a\nb"),
    ] {
        let sent = [(headers, content)];
        assert!(posted("d = 'file'", &sent).contains(r#"{"name":"","size":3"#));
        assert!(posted("'d.*' = 'file'", &sent).contains(r#"[{"name":"","size":3"#));
        assert_eq!(
            posted("d = 'string'", &sent),
            format!(r#"{{"d":{content:?}}}"#)
        );
    }
    assert_eq!(posted("d = 'file'", &[("d", "undefined")]), "d:file");

    let small = Settings::new().limits(Limits::new().multipart_text(50).files(1));
    let photo = ("d\r\nContent-Type: image/png", &*"x".repeat(100_000));
    let cx = multipart_with(&small, &[photo]).unwrap();
    assert!(checked(&fields("d = 'file'"), &cx).contains("100000"));
    assert_eq!(
        multipart_with(&small, &[("d", photo.1)])
            .unwrap_err()
            .status(),
        413
    );
    let cx = multipart_with(&small, &[("d", "a\n"), ("d", "b\n")]).unwrap();
    assert_eq!(
        fields("'d.*' = 'file'").check(&cx).unwrap_err().status(),
        413
    );
}

#[test]
fn checking_an_upload_leaves_no_temporary_file() {
    let folder = tempfile::tempdir().unwrap();
    let large = "x".repeat(1_100_000);
    let parts = [
        ("receipt; filename=a", &*large),
        ("pictures[3]; filename=b", &*large),
    ];
    let cx = multipart_with(&Settings::new().spool_dir(folder.path()), &parts).unwrap();
    assert!(Order::sieve(&cx).is_ok());
    assert!(
        fields("receipt = 'required'\n'pictures.*' = 'required'")
            .check(&cx)
            .is_ok()
    );
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[test]
fn no_cookie_makes_another_unreadable() {
    let deep = format!("id{}=1; id=new", "[x]".repeat(40));
    for header in [
        "id=new; id=old",
        "id=new; id=%FF",
        "id[x]=1; id=new; id[]=2",
        &deep,
    ] {
        let cx = cookies(header);
        assert_eq!(
            cx.cookies().get::<&str>("id", rule!("required")).unwrap(),
            "new"
        );
        let lines = "id = { rules = 'string', from = 'cookie' }";
        assert_eq!(checked(&fields(lines), &cx), r#"{"id":"new"}"#);
        let confirmed =
            reqsieve::filters::same(reqsieve::plugin::FieldPath::in_namespace("cookie", "id"));
        assert_eq!(cx.query().get::<&str>("token", confirmed).unwrap(), "new");
    }
    let cx = cookies("id=1; id=2; p=x; p[a]=3; p[a]=4");
    assert_eq!(
        cx.cookies()
            .get::<Vec<u8>>("id", rule!("list|each:(integer)"))
            .unwrap(),
        [1, 2]
    );
    assert_eq!(cx.cookies().get::<u8>("p.a", rule!("integer")).unwrap(), 3);
}

#[test]
fn many_readers_share_one_reading() {
    let sent: String = (0..3000).map(|row| format!("r[{row}].n={row}&")).collect();
    let request = reqsieve::http::Request::get(format!("/?{sent}"))
        .body("")
        .unwrap();
    let cx = Context::from_request(&request).unwrap();
    for row in 0..3000 {
        assert_eq!(
            cx.query()
                .get::<u32>(&format!("r.{row}.n"), rule!("integer"))
                .unwrap(),
            row
        );
    }
}

proptest! {
    #[test]
    fn reading_again_changes_no_other_field(sent in r"([ab01%&=\[\]]|\[[a01]?\]|&a){0,30}") {
        let lines = "a = 'blankable'\n'b.*' = 'blankable'\n'z.z' = 'integer'";
        prop_assert_eq!(query(lines, &format!("{sent}&z.z=1")), query(lines, &format!("{sent}&z[z]=1")));
    }

    #[test]
    fn no_name_is_a_server_error(sent in r"([aé01&=.\[\]]|\[[a02]?\]|&a|\.a){0,40}") {
        let tree = rules("[types.t.fields]\na = 'type:t'\n'é' = 'list'\n'0.*' = 'integer'\n[fields]\na = 'type:t'");
        let status = tree.check(&Form::query(sent.as_bytes())).err().map(|report| report.status());
        prop_assert!(matches!(status, None | Some(400 | 413)), "{status:?}");
    }

    #[test]
    fn dots_and_brackets_spell_the_same_form(
        sent in prop::collection::vec((0..6_u8, prop::sample::select(&["n", "t"][..]), "[1x]", 0..3_u8), 0..8),
    ) {
        let spelled = |is_mixed: bool| {
            let pairs = sent.iter().map(|(row, key, value, style)| match style * u8::from(is_mixed) {
                0 => format!("r[{row}][{key}]={value}&"),
                1 => format!("r[{row}].{key}={value}&"),
                _ => format!("r.{row}.{key}={value}&"),
            });
            let lines = "r = 'list'\n'r.*.n' = 'required_with:r.*.t|integer'\n'r.*.t' = 'list'";
            query(lines, &pairs.collect::<String>())
        };
        prop_assert_eq!(spelled(true), spelled(false));
    }
}

#[test]
fn each_line_of_a_header_is_an_entry_of_a_list() {
    #[derive(Sieve)]
    struct Tagged<'a> {
        #[sieve(from = "server", rename = "X-Tag")]
        tags: Vec<&'a str>,
    }

    let request =
        "GET /\nX-Tag: red\nX-One: a, b\nx-tag: blue, green\nCookie: a=1\nCookie: b=2\n\n";
    let cx = Context::builder(&Settings::new())
        .raw(request.as_bytes())
        .unwrap();
    let lines = r#"["red","blue, green"]"#;
    for (name, rule, clean) in [
        ("x-tag", "list", lines),
        ("HTTP_X_TAG", "list|each:(string)", lines),
        ("x-tag", "string", r#""red, blue, green""#),
        (
            "x-tag",
            "split|list|each:(trim)",
            r#"["red","blue","green"]"#,
        ),
        ("x-one", "list", r#"["a, b"]"#),
        ("cookie", "list", "null"),
    ] {
        let rules = fields(&format!("{name} = {{ rules = '{rule}', from = 'server' }}"));
        assert_eq!(
            rules.check(&cx).unwrap().get(name).to_string(),
            clean,
            "{name}: {rule}"
        );
    }
    assert_eq!(Tagged::sieve(&cx).unwrap().tags, ["red", "blue, green"]);
    let tags: Vec<String> = cx.server().get("x-tag", rule!("list")).unwrap();
    assert_eq!(tags, ["red", "blue, green"]);
}

#[test]
fn lists_in_a_json_part_beside_a_gap_keep_their_own_indexes() {
    let lines = "g = 'list'\n'g.*' = 'integer'\nv = 'object'\n'v.*.*.*' = 'integer'";
    let json = (
        "v\r\nContent-Type: application/json",
        r#"{"k":[[1],[2,"x"]]}"#,
    );
    assert_eq!(
        posted(lines, &[(r#""g[3]""#, "a"), json]),
        "g.3:integer v.k.1.1:integer"
    );
}
