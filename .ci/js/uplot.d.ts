// The server gives uPlot from its webjar, so no file lies where the console imports it.
declare module "*/uPlot.esm.js" {
  import uPlot from "uplot";
  export default uPlot;
}
