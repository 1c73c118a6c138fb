/** Turns species and foragers into equations. */
package org.ecotone.language.compile;
