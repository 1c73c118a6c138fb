/** Periodic orbits: detecting, closing and judging them. */
package org.ecotone.numerics.periodic;
