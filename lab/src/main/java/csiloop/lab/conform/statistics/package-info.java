/**
 * The CQI, PMI and RI tests modelled on TS 36.101 clause 9 and TS 38.101-4 clause 6. A UE's reports do not depend on what
 * it is sent, so the tester collects them first, and then works out what each way of sending would have delivered.
 */
@NullMarked
package csiloop.lab.conform.statistics;

import org.jspecify.annotations.NullMarked;
