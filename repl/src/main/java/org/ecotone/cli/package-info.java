/** The command line. */
package org.ecotone.cli;
