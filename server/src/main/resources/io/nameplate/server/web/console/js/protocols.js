// @ts-check
// The words and numbers that differ between protocols.

/** @typedef {{file: string, generic: string, safety: string, code: string, id: (number: number) => string}} Protocol */

/** @type {Protocol} */
const ETHERNET_IP = { file: "FDI package or EDS file", generic: "the standard CIP objects", safety: "CIP Safety", code: "Product code", id: String };

/** @type {Protocol} */
export const PROFINET = {
  file: "GSDML file",
  generic: "the nameplate and the health",
  safety: "PROFIsafe",
  code: "Device id",
  id: (number) => `0x${number.toString(16).toUpperCase().padStart(4, "0")}`,
};

/** @param {{address: string}} device */
export const protocolOf = (device) => (device.address.startsWith("profinet://") ? PROFINET : ETHERNET_IP);

/**
 * A GSDML file is for every revision, and its parameters follow from what is plugged.
 * @param {{protocol: string}} product
 */
export const isCatalogue = (product) => product.protocol === "profinet";
