use crate::studies;
use crate::study::fields::Form;
use crate::study::schema::field_tables;
use crate::text::keys::join;

fn check_described(form: &Form, key: &str) {
    match form {
        Form::Number { least, most, .. } => {
            assert!(least.is_finite() && most.is_finite(), "{key} has no range")
        }
        Form::List { item, .. } => check_described(item, key),
        _ => form.fields().iter().for_each(|field| {
            assert!(field.help.ends_with('.'), "{key}.{} has no help", field.key);
            check_described(&field.form, &join(key, &field.key));
        }),
    }
}

#[test]
fn every_input_has_its_help_and_its_range() {
    studies::with_project().for_each(|kind| check_described(kind.form(), kind.about.name));
}

#[test]
fn the_manual_lists_the_fields_as_they_are() {
    let tables = field_tables(&studies::with_project().collect::<Vec<_>>());
    assert!(
        include_str!("../../docs/fields.md").ends_with(&tables),
        "renew docs/fields.md from `flashover fields`"
    );
}
