// Node-RED's types import its editor's, which declare the DOM and jQuery everywhere.
// tsconfig.json puts this empty module in their place.
export {};
