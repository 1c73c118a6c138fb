/** Linear systems assembled from small dense blocks, and Krylov methods. */
package org.ecotone.numerics.linear;
