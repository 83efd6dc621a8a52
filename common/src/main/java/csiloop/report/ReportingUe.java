package csiloop.report;

/**
 * A UE as a report mode sees it.
 *
 * @param firstSubframe the subframe that its first report describes; periods count from it
 */
public record ReportingUe(int id, int antennas, int firstSubframe) {}
