/** Evaluates expressions to values; what depends on place or on densities stays a formula. */
package org.ecotone.language.eval;
