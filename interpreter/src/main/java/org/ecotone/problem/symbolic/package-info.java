/** Formulas over symbols: simplification, derivatives, ranges and compiled kernels. */
package org.ecotone.problem.symbolic;
