import { readLiquidClass } from "../../lib/liquid/liquid-class";
import { provide } from "../common/config/provide";
import { register } from "../common/register";

export = register("lh-liquid", (setup) => {
  const { node, properties } = setup;
  // The name tells its curves from another liquid's, so it is never empty.
  provide(setup, () => readLiquidClass({ ...properties.saved, name: node.name || node.id }));
});
