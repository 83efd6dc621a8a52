package csiloop.lab.conform.rig;

import java.util.function.Consumer;

/**
 * One conformance case. Its body returns if the node passes, and else throws {@link CaseFailure} or {@link NotApplicable}.
 *
 * @param id stable from release to release; it starts with the role
 * @param clause where the rule is written
 * @param fault a planted fault that fails it
 */
public record Case(String id, String clause, String title, String fault, Consumer<TestedNode> body) {
    public Role role() {
        return id.startsWith("bs.") ? Role.BS : Role.UE;
    }
}
