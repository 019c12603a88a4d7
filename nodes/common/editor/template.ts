import { type FormRow, inputId, type NodeSpec } from "./spec";

function rowMarkup(row: FormRow, id: string): string {
  const label = `<i class="fa fa-fw fa-${row.icon}"></i> <span data-i18n="field.${row.name}"></span>`;
  return `<div class="form-row lh-row" data-field="${row.name}">
${row.icon ? `<label for="${id}">${label}</label>` : ""}
<div class="lh-control">${row.markup(id)}</div>
<div class="lh-problem" role="alert"></div><div class="lh-hint"></div>
</div>`;
}

/** The markup of a node's form. Its rare rows come last, folded away. */
export function template(spec: NodeSpec): string {
  const [usual, rare] = [undefined, true].map((isRare) =>
    spec.rows
      .filter((row) => row.rare === isRare)
      .map((row) => rowMarkup(row, inputId(spec, row.name)))
      .join("\n"),
  );
  const more = rare && `<details class="lh-more"><summary data-i18n="text.more"></summary>\n${rare}\n</details>`;
  return `<div class="lh-form">\n${usual}\n${more}</div>`;
}
