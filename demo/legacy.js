// What the libraries and scripts of an old page do to it.

// Additions to the prototypes, all of which show in for-in loops.
Object.prototype.toJSONString = function () {
  return JSON.stringify(this);
};
Array.prototype.each = function (visit) {
  for (var index = 0; index < this.length; index++) visit(this[index], index);
};
String.prototype.blank = function () {
  return /^\s*$/.test(this);
};

// Built-ins that were given another meaning before the standard gave them one.
Array.from = function (list) {
  return Array.prototype.slice.call(list);
};
Array.prototype.toJSON = function () {
  return "[" + this.map((item) => JSON.stringify(item)).join(", ") + "]";
};
Date.prototype.toJSON = function () {
  return '"' + this.toISOString() + '"';
};

// A module loader, which a library's wrapper would hand itself to, and a stray CommonJS shim.
window.define = function (name) {
  if (typeof name !== "string") throw new Error("Mismatched anonymous define()");
};
window.define.amd = {};
window.module = { exports: (window.exports = {}) };

function isField(element) {
  return /^(INPUT|TEXTAREA)$/.test(element.tagName);
}

// Backspace must not leave the page, and Enter saves wherever it is pressed.
document.onkeydown = function (event) {
  return event.keyCode !== 8 || isField(event.target);
};
document.onkeypress = function (event) {
  if (event.keyCode === 13 && !isField(event.target)) document.review.submit();
};

window.onload = function () {
  document.review.oninput = function () {
    document.getElementById("unsaved").innerHTML = "Not saved";
  };
  // A drag-and-drop library keeps these to itself.
  ["mousemove", "mouseup", "pointermove", "pointerup"].each(function (type) {
    document.review.addEventListener(type, (event) => event.stopPropagation());
  });
};

// A part of the page that comes later, as text.
window.loadMotors = function () {
  document.getElementById("motors").innerHTML =
    '<measures-provider endpoint="/api" component-id="motor" time-zone="UTC" keys="max-rpm">' +
    '<measures-chart type="histogram" field="max-rpm"></measures-chart>' +
    '<measures-pivot rows="spin-test.station" measures="motor.count, max-rpm:avg" totals="nat" max-height="240" menu>' +
    "</measures-pivot></measures-provider>";
};
