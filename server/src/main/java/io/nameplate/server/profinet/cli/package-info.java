/** What the commands show of PROFINET stations and GSDML files. */
@NullMarked
package io.nameplate.server.profinet.cli;

import org.jspecify.annotations.NullMarked;
