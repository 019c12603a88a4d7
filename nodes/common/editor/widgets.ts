export function button(icon: string, label?: string): JQuery {
  return $('<button type="button" class="red-ui-button">')
    .append($(`<i class="fa fa-${icon}">`))
    .append(label === undefined ? [] : $("<span>").text(label));
}

export interface Choice {
  value: string;
  label: string;
  group?: string;
}

/** Replaces a select's options. Its value stays, also where no option has it, so that no saved value is lost. */
export function setChoices(select: JQuery, choices: Choice[], value: string): void {
  const all = choices.some((choice) => choice.value === value) ? choices : [{ value, label: value }, ...choices];
  const signature = JSON.stringify(all);
  // Rebuilding a select closes its list under the user's pointer.
  if (select.data("choices") !== signature) {
    select.data("choices", signature).empty();
    let parent = select;
    for (const { value, label, group } of all) {
      if (group !== parent.attr("label")) parent = $("<optgroup>").attr("label", String(group)).appendTo(select);
      parent.append(new Option(label, value));
    }
  }
  select.val(value);
}

/** Gives a text input a button that lists values to choose from; any other value can still be typed. */
export function suggest(input: JQuery, opener: JQuery, list: () => Choice[] | Promise<Choice[]>): void {
  input.after(opener).autocomplete({
    minLength: 0,
    classes: { "ui-autocomplete": "lh-suggestions" },
    // Only the button opens the list: it searches for nothing.
    source({ term }: { term: string }, respond: (choices: Choice[]) => void) {
      void Promise.resolve(term === "" ? list() : []).then(respond);
    },
    select(_event: unknown, { item }: { item: Choice }) {
      input.val(item.value).trigger("change");
    },
  });
  opener.on("click", () => input.trigger("focus").autocomplete("search", ""));
}

/** One line of what a button has found out. */
export function resultLine(icon: string, text: string): JQuery {
  return $("<div>").append($(`<i class="fa fa-fw fa-${icon}">`), $("<span>").text(text));
}
