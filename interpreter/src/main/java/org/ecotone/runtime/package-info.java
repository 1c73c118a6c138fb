/** What a running request has: the cache, threads, cancellation and located failures. */
package org.ecotone.runtime;
