/** Integration in time: Rosenbrock steps, their control, and stored trajectories. */
package org.ecotone.numerics.time;
