// @ts-check
// The words and numbers that differ between protocols.

/** @typedef {{name: string, file: string, generic: string, safety: string, code: string, id: (number: number) => string}} Protocol */

/** @type {Protocol} */
const ETHERNET_IP = { name: "enip", file: "FDI package or EDS file", generic: "the standard CIP objects", safety: "CIP Safety", code: "Product code", id: String };

/** @type {Protocol} */
export const PROFINET = {
  name: "profinet",
  file: "GSDML file",
  generic: "the nameplate and the health",
  safety: "PROFIsafe",
  code: "Device id",
  id: (number) => `0x${number.toString(16).toUpperCase().padStart(4, "0")}`,
};

/** @type {Protocol} */
const IO_LINK = { name: "iolink", file: "IODD", generic: "the standard IO-Link variables", safety: "IO-Link Safety", code: "Device id", id: String };

/** @param {{address: string}} device */
export const protocolOf = (device) => [PROFINET, IO_LINK].find(({ name }) => device.address.startsWith(`${name}://`)) ?? ETHERNET_IP;

/**
 * A GSDML file is for every revision, and its parameters follow from what is plugged.
 * @param {{protocol: string}} product
 */
export const isCatalogue = (product) => product.protocol === "profinet";
