package csiloop.wire;

import com.google.protobuf.ByteString;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** A shared key. It shows itself nowhere: peers see only what it signs. */
public final class Secret {
    private static final SecureRandom RANDOM = new SecureRandom();
    private static final int RANDOM_BYTES = 16;
    private static final String ALGORITHM = "HmacSHA256";

    private final Mac mac;

    /** It must not be empty. */
    public Secret(ByteString key) {
        try {
            mac = Mac.getInstance(ALGORITHM);
            mac.init(new SecretKeySpec(key.toByteArray(), ALGORITHM));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every JDK has " + ALGORITHM, e);
        }
    }

    /** Bytes that nobody can guess. They never reach a result. */
    public static ByteString fresh() {
        byte[] bytes = new byte[RANDOM_BYTES];
        RANDOM.nextBytes(bytes);
        return ByteString.copyFrom(bytes);
    }

    public synchronized ByteString sign(ByteString message) {
        return ByteString.copyFrom(mac.doFinal(message.toByteArray()));
    }

    /** It takes as long for any wrong tag. */
    public boolean verifies(ByteString message, ByteString tag) {
        return MessageDigest.isEqual(sign(message).toByteArray(), tag.toByteArray());
    }

    /** Whether this text is the key. */
    public boolean isKey(String text) {
        ByteString nonce = fresh();
        return !text.isEmpty() && verifies(nonce, new Secret(ByteString.copyFromUtf8(text)).sign(nonce));
    }
}
