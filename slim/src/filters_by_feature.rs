// Generated: REQSIEVE_UPDATE_DOCS=1 cargo test -p reqsieve-tests --test it registry

needs_feature!(
    "patterns",
    reqsieve_filters_patterns::{not_regex, pattern, regex},
    ["not_regex", "regex"]
);

needs_feature!(
    "formats",
    reqsieve_filters_formats::{base64, cidr, email, encoding, hex_color, hostname, in_subnet, ip, ipv4, ipv6, json, mac_address, mime_type, port, ulid, url, uuid},
    ["base64", "cidr", "email", "encoding", "hex_color", "hostname", "in_subnet", "ip", "ipv4", "ipv6", "json", "mac_address", "mime_type", "port", "ulid", "url", "uuid"]
);

needs_feature!(
    "php",
    reqsieve_filters_php::{php_bool, php_domain, php_email, php_float, php_int, php_ip, php_mac, php_regexp, php_sanitize_add_slashes, php_sanitize_email, php_sanitize_encoded, php_sanitize_full_special_chars, php_sanitize_number_float, php_sanitize_number_int, php_sanitize_special_chars, php_sanitize_string, php_sanitize_url, php_unsafe_raw, php_url},
    ["php_bool", "php_domain", "php_email", "php_float", "php_int", "php_ip", "php_mac", "php_regexp", "php_sanitize_add_slashes", "php_sanitize_email", "php_sanitize_encoded", "php_sanitize_full_special_chars", "php_sanitize_number_float", "php_sanitize_number_int", "php_sanitize_special_chars", "php_sanitize_string", "php_sanitize_url", "php_unsafe_raw", "php_url"]
);

needs_feature!(
    "dates",
    reqsieve_filters_extra::{after, after_or_equal, before, before_or_equal, date, date_equals, date_format, date_formats, duration, reformat_date, rfc3339, timezone},
    ["after", "after_or_equal", "before", "before_or_equal", "date", "date_equals", "date_format", "duration", "reformat_date", "rfc3339", "timezone"]
);

needs_feature!(
    "files",
    reqsieve_filters_extra::{dimensions, extensions, file, image, mimes, mimetypes, path_is_dir, path_is_file},
    ["dimensions", "extensions", "file", "image", "mimes", "mimetypes", "path_is_dir", "path_is_file"]
);

needs_feature!(
    "database",
    reqsieve_filters_extra::{exists, exists_among, unique, unique_among},
    ["exists", "unique"]
);

needs_feature!(
    "html",
    reqsieve_filters_extra::{clean_html, html_to_text},
    ["clean_html", "html_to_text"]
);

needs_feature!(
    "text",
    reqsieve_filters_extra::{normalize, single_script, slugify},
    ["normalize", "single_script", "slugify"]
);

needs_feature!(
    "phone",
    reqsieve_filters_extra::{phone, to_e164},
    ["phone", "to_e164"]
);

needs_feature!(
    "codes",
    reqsieve_filters_extra::{bic, country_code, credit_card, currency_code, ean, iban, isbn, jwt, semver},
    ["bic", "country_code", "credit_card", "currency_code", "ean", "iban", "isbn", "jwt", "semver"]
);
