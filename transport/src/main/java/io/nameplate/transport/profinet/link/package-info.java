/** The links to PROFINET stations and their modules, over one UDP socket. */
@NullMarked
package io.nameplate.transport.profinet.link;

import org.jspecify.annotations.NullMarked;
