import { type Field, inputId, type NodeSpec } from "./spec";

function row(field: Field, id: string): string {
  const label = `<i class="fa fa-fw fa-${field.icon}"></i> <span data-i18n="field.${field.name}"></span>`;
  return `<div class="form-row lh-row" data-field="${field.name}">
${field.icon ? `<label for="${id}">${label}</label>` : ""}
<div class="lh-control">${field.markup(id)}</div>
<div class="lh-problem" role="alert"></div><div class="lh-hint"></div>
</div>`;
}

/** The markup of a node's form. */
export function template(spec: NodeSpec): string {
  const rows = spec.fields.map((field) => row(field, inputId(spec, field.name)));
  return `<div class="lh-form">\n${rows.join("\n")}\n</div>`;
}
