import { readLiquidClass } from "../../lib/liquid/liquid-class";
import { hold, register } from "../common/register";

export = register("lh-liquid", ({ node, saved }) => {
  // The name tells its curves from another liquid's, so it is never empty.
  hold(node, () => readLiquidClass({ ...saved, name: node.name || node.id }));
});
