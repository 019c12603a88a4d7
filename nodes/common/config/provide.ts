import { render } from "../../../lib/phrase";
import { Checked } from "../checked";
import type { Setup } from "../register";

/** Makes the node a config node that gives what `make` returns. A failure is logged, and told to each of its users. */
export function provide<Value>({ node, state }: Setup, make: () => Value): Checked<Value> {
  const provided = new Checked(make);
  if (provided.error) node.warn(render(provided.error, state.language));
  state.configNodes.add(Object.assign(node, { current: () => provided }));
  return provided;
}
