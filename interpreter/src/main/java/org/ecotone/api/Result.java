package org.ecotone.api;

/**
 * What a command gives: a {@link NamedAnswer}, an {@link Expectation}, a {@link Table}, a {@link
 * Figure}, a {@link Grid}, a {@link Diagram}, a {@link Fit}, a {@link Community}, or a {@link
 * Diagnostic} that warns. Later releases may add more.
 */
public interface Result {}
