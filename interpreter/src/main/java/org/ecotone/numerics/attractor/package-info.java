/** Where a problem goes in the long run, and what can grow there. */
package org.ecotone.numerics.attractor;
