/** Principal eigenpairs, and the rightmost eigenvalues of a steady state. */
package org.ecotone.numerics.eigen;
