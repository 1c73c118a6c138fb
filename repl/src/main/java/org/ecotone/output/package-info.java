/** Where results go: the terminal, JSON lines and files. */
package org.ecotone.output;
