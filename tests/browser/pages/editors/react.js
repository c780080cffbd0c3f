import { createElement, useState } from "react";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";

export default function (parent, text) {
  let state;
  function Note() {
    const [value, setValue] = useState(text);
    state = value;
    return createElement("textarea", { value, onChange: (event) => setValue(event.target.value) });
  }
  const root = createRoot(parent);
  flushSync(() => root.render(createElement(Note)));
  return { element: parent.firstChild, text: () => state, destroy: () => root.unmount() };
}
