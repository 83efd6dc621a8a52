package csiloop.lab.capture;

import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import csiloop.wire.SessionEnd;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * The first place where two messages of one type differ, in the order of their fields.
 *
 * @param ue the UE that the recorded message speaks of there, or else the fresh one
 * @param field a path such as {@code allocations[0].blocks[0].mcs}
 */
record Difference(OptionalInt ue, String field, String recorded, String fresh) {
    /** Of a channel with unit mean power. */
    private static final float CHANNEL_ROUNDING = 1e-5f;

    static Optional<Difference> between(Message recorded, Message fresh) {
        return recorded.equals(fresh) ? Optional.empty() : inMessage("", OptionalInt.empty(), recorded, fresh);
    }

    String describe() {
        return SessionEnd.printable((ue.isPresent() ? "UE " + ue.getAsInt() + ", " : "") + "field " + field
                + ": recorded " + recorded + ", replayed " + fresh);
    }

    private static Optional<Difference> inMessage(String prefix, OptionalInt ue, Message recorded, Message fresh) {
        for (FieldDescriptor field : recorded.getDescriptorForType().getFields()) {
            Optional<Difference> difference =
                    inValue(prefix + field.getName(), ueOf(recorded, ue), value(recorded, field), value(fresh, field));
            if (difference.isPresent()) {
                return difference;
            }
        }
        return Optional.empty();
    }

    /** An optional number that is absent would otherwise read as 0, and equal one that is 0. */
    private static Object value(Message message, FieldDescriptor field) {
        return field.toProto().getProto3Optional() && !message.hasField(field) ? "none" : message.getField(field);
    }

    private static Optional<Difference> inValue(String path, OptionalInt ue, Object recorded, Object fresh) {
        if (recorded.equals(fresh) || isRounding(path, recorded, fresh)) {
            return Optional.empty();
        } else if (recorded instanceof Message left && fresh instanceof Message right) {
            return inMessage(path + ".", ue, left, right);
        } else if (recorded instanceof List<?> left && fresh instanceof List<?> right) {
            return inList(path, ue, left, right);
        }
        return Optional.of(new Difference(ue, path, recorded.toString(), fresh.toString()));
    }

    /** Another release may round a streamed channel differently. A cell never sees it, so no decision hides behind this. */
    private static boolean isRounding(String path, Object recorded, Object fresh) {
        return path.contains(".h[")
                && recorded instanceof Float left
                && fresh instanceof Float right
                && Math.abs(left - right) <= CHANNEL_ROUNDING;
    }

    private static Optional<Difference> inList(String path, OptionalInt ue, List<?> recorded, List<?> fresh) {
        int shared = Math.min(recorded.size(), fresh.size());
        for (int i = 0; i < shared; i++) {
            Optional<Difference> difference = inValue(path + "[" + i + "]", ue, recorded.get(i), fresh.get(i));
            if (difference.isPresent()) {
                return difference;
            }
        }
        if (recorded.size() == fresh.size()) {
            return Optional.empty();
        }
        boolean lacking = fresh.size() == shared;
        return Optional.of(new Difference(
                ueOf((lacking ? recorded : fresh).get(shared), ue),
                path + "[" + shared + "]",
                lacking ? "one" : "none",
                lacking ? "none" : "one"));
    }

    private static OptionalInt ueOf(Object value, OptionalInt outer) {
        if (value instanceof Message message) {
            FieldDescriptor field = message.getDescriptorForType().findFieldByName("ue");
            if (field != null && message.getField(field) instanceof Integer id) {
                return OptionalInt.of(id);
            }
        }
        return outer;
    }
}
