/** A JSON Schema for scenarios, learnt from the code that reads them. */
@NullMarked
package csiloop.lab.schema;

import org.jspecify.annotations.NullMarked;
