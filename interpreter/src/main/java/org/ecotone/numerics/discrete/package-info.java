/** A problem on its meshes: the state vector, the residual and the Jacobian of the weak form. */
package org.ecotone.numerics.discrete;
