package dataswitch.streams.sms.modem;

/** Is told of each feature that a modem lacks, and that the link can do without. */
@FunctionalInterface
interface Refusals {
    void add(String feature, String consequence);
}
