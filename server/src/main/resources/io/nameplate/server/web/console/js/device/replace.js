// @ts-check
export { default } from "../replace/flow.js";
