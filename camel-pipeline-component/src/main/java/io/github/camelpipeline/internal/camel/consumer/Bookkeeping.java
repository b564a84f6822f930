package io.github.camelpipeline.internal.camel.consumer;

import org.apache.camel.Processor;

/** A processor of this library that reads no more than a batch's headers, and so does not count as the user's code. */
public interface Bookkeeping extends Processor {}
