/** Newton's method for steady states, and when its result can be trusted. */
package org.ecotone.numerics.nonlinear;
