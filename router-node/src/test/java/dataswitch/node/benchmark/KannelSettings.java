package dataswitch.node.benchmark;

import dataswitch.node.rig.FreePorts;

/** Kannel's settings for the benchmarks. Like the switch, Kannel has no store and writes no log line for a message. */
final class KannelSettings {
    private KannelSettings() {}

    /** It ends in the group {@code smsbox}, so that {@link #sendsms} can follow it. */
    static String core(int adminPort) {
        return """
                group = core
                admin-port = %s
                admin-interface = 127.0.0.1
                admin-password = bench
                smsbox-port = %s
                smsbox-interface = 127.0.0.1

                group = smsbox
                bearerbox-host = 127.0.0.1
                """.formatted(adminPort, FreePorts.free());
    }

    static String sendsms(int port) {
        return """
                sendsms-port = %s
                sendsms-interface = 127.0.0.1

                group = sendsms-user
                username = bench
                password = bench

                group = sms-service
                keyword = default
                text = unused
                """.formatted(port);
    }

    static String centre(String id, int port, String... routing) {
        return """

                group = smsc
                smsc = smpp
                smsc-id = %s
                host = 127.0.0.1
                port = %s
                transceiver-mode = true
                smsc-username = bench
                smsc-password = bench
                system-type = ""
                max-pending-submits = 100
                reconnect-delay = 1
                %s
                """.formatted(id, port, String.join("\n", routing));
    }
}
