// Laravel's own client against the sign-up and quote routes of the bookshop at BOOKSHOP_URL.

import assert from "node:assert/strict";
import { test } from "node:test";
import { client, createValidator } from "laravel-precognition";

client.withBaseURL(process.env.BOOKSHOP_URL);

const TAKEN = "this e-mail address is already taken";
const ada = {
  name: "Ada",
  email: "ada@example.com",
  genre: "mystery",
  terms: true,
};

/** A form as the Vue, React and Alpine packages build it. */
function formOf(initial, route = "/signup") {
  let data = initial;
  const validator = createValidator((http) => http.post(route, data));
  validator.setTimeout(0).validateFiles();
  const enter = (name, value) =>
    new Promise((onFinish) => {
      // The client compares with the object that it last sent.
      data = structuredClone(data);
      const keys = name.split(".");
      const last = keys.pop();
      let container = data;
      for (const key of keys) {
        container[key] ??= {};
        container = container[key];
      }
      container[last] = value;
      validator.validate(name, value, { onFinish });
    });
  const validate = (only) =>
    new Promise((onFinish) => validator.validate({ only, onFinish }));
  const submit = () =>
    client.post(route, data, {
      precognitive: false,
      onValidationError: (response) => {
        validator.setErrors(response.data.errors);
        return response;
      },
    });
  return { validator, enter, validate, submit };
}

test("only the fields that were entered are judged", async () => {
  const { validator, enter } = formOf({ name: "", email: "" });
  await enter("email", "Reader@example.com");
  assert.deepEqual(validator.errors(), { email: [TAKEN] });

  await enter("name", "Ada");
  assert.deepEqual(validator.errors(), { email: [TAKEN] });
  assert.deepEqual(validator.valid(), ["name"]);

  await enter("email", "new@example.com");
  assert.deepEqual(validator.errors(), {});
  assert.deepEqual(validator.valid().sort(), ["email", "name"]);
});

test("a file is judged by its content", async () => {
  const { validator, enter } = formOf({});
  await enter("picture", new File(["no picture"], "me.png"));
  assert.deepEqual(Object.keys(validator.errors()), ["picture"]);
});

test("validating signs nobody up, and submitting does", async () => {
  const validate = () =>
    client.post("/signup", ada, {
      onPrecognitionSuccess: () => "passed",
      onValidationError: (response) => response.data.message,
    });
  assert.equal(await validate(), "passed");
  assert.equal(await validate(), "passed");

  const submitted = await client.post("/signup", ada, { precognitive: false });
  assert.equal(submitted.status, 200);
  assert.equal(await validate(), TAKEN);
});

test("a form that nobody has touched has no errors", async () => {
  const { validator, validate } = formOf({}, "/quote");
  await validate(undefined);
  assert.deepEqual(validator.errors(), {});
});

test("the error of a nested field clears, though its parent was missing", async () => {
  const { validator, enter, validate } = formOf({}, "/quote");
  await validate(["address.city"]);
  assert.deepEqual(validator.errors(), {
    "address.city": ["address must be present"],
  });
  assert.deepEqual(validator.valid(), []);

  await enter("address.city", "Bern");
  assert.equal(validator.hasErrors(), false);
  assert.deepEqual(validator.valid(), ["address.city"]);
});

test("the error of a list's entry clears, under any name that lists it", async () => {
  for (const [listed, shown] of [
    ["books", "books"],
    ["books.1", "books.1"],
    ["books.*", "books.1"],
  ]) {
    const { validator, enter, validate } = formOf(
      { books: [1, 9999] },
      "/quote",
    );
    await validate([listed]);
    assert.deepEqual(validator.errors(), {
      [shown]: ["books.1 does not exist"],
    });

    await enter(shown, shown === "books" ? [1, 2] : 2);
    assert.equal(validator.hasErrors(), false, listed);
  }
});

test("a failed submit shows its errors, and correcting them clears them", async () => {
  const order = { books: [9999], address: { city: "Bern", zip: "30" } };
  const { validator, enter, submit } = formOf(order, "/quote");
  assert.equal((await submit()).status, 422);
  assert.deepEqual(validator.errors(), {
    "address.zip": ["address.zip must be 5 digits"],
    "books.0": ["books.0 does not exist"],
  });

  await enter("address.zip", "30011");
  await enter("books.0", 1);
  assert.equal(validator.hasErrors(), false);
  assert.equal((await submit()).data.address.zip, "30011");
});
