/** From a tab's top frame, once it shows a page. */
export interface Arrived {
  kind: "arrived";
}

/** To that frame, which answers with its address. */
export interface Where {
  kind: "where";
}
