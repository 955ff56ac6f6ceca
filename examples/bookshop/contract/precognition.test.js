// Laravel's own client against the sign-up route of the bookshop at BOOKSHOP_URL.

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
function formOf(initial) {
  let data = initial;
  const validator = createValidator((http) => http.post("/signup", data));
  validator.setTimeout(0).validateFiles();
  const enter = (name, value) =>
    new Promise((onFinish) => {
      // The client compares with the object that it last sent.
      data = { ...data, [name]: value };
      validator.validate(name, value, { onFinish });
    });
  return { validator, enter };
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
