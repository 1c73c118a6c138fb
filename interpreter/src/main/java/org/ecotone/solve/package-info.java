/** Newton's method, eigenvalues, time steps, attractors and branches of a discrete system. */
package org.ecotone.solve;
