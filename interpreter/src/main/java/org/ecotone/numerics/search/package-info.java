/** Roots, extrema and derivatives of a function of one number whose values have errors. */
package org.ecotone.numerics.search;
