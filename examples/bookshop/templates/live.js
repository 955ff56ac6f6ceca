// Has the server check each field that the user leaves. The form works the same without this.

const form = document.querySelector("form");
/** For each control, what cancels its latest question. */
const questions = new Map();

function show(control, messages) {
  const id = `${control.id}-error`;
  document.getElementById(id)?.remove();
  if (messages.length === 0) {
    control.removeAttribute("aria-invalid");
    control.removeAttribute("aria-describedby");
    return;
  }
  const list = Object.assign(document.createElement("ul"), {
    id,
    className: "error",
  });
  for (const textContent of messages) {
    list.append(Object.assign(document.createElement("li"), { textContent }));
  }
  // The user has moved on, so a screen reader must be told.
  list.setAttribute("aria-live", "assertive");
  control.setAttribute("aria-invalid", "true");
  control.setAttribute("aria-describedby", id);
  (control.closest("label") ?? control).after(list);
}

async function validate(control) {
  questions.get(control)?.abort();
  questions.set(control, new AbortController());
  const texts = [...new FormData(form)].filter(
    ([, value]) => typeof value === "string",
  );
  const response = await fetch(form.action, {
    method: "POST",
    headers: {
      "Accept-Language": document.documentElement.lang,
      Precognition: "true",
      "Precognition-Validate-Only": control.name,
    },
    body: new URLSearchParams(texts),
    signal: questions.get(control).signal,
  });
  if (response.status === 204) {
    show(control, []);
  } else if (response.status === 422) {
    show(control, (await response.json()).errors[control.name] ?? []);
  }
}

// `change` comes when the user leaves a field after editing it. A file is checked on submit only.
form.addEventListener("change", ({ target }) => {
  if (target.type !== "file") {
    // A question that fails or is cancelled changes nothing, since the submit checks it all again.
    validate(target).catch(() => {});
  }
});
