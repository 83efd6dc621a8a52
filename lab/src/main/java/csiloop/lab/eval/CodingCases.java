package csiloop.lab.eval;

import csiloop.coding.Bits;
import csiloop.coding.TurboEncoder;

/** Answers for the channel codes. */
final class CodingCases {
    private CodingCases() {}

    static void turboEncoder(Case each) {
        Bits input = each.bits("input");
        each.json().put("output", new TurboEncoder(input.length()).encode(input).toString());
    }
}
