// A spreadsheet runs a cell that starts with = + - or @. An apostrophe before it keeps it text.
// One that splits lines at another delimiter sees a cell start after that delimiter too.

const FORMULA_START = /(^|[,;|\t\r\n])(?=['"\s]*[=+\-@＝＋－＠])/g;
const GUARD = /(^|[,;|\t\r\n])'(?=['"\s]*[=+\-@＝＋－＠])/g;

export function guard(name: string): string {
  return name.replace(FORMULA_START, "$1'");
}

export function unguard(name: string): string {
  return name.replace(GUARD, '$1');
}
