// @ts-check
export { default } from "../network/page.js";
