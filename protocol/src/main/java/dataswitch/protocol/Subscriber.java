package dataswitch.protocol;

/** An address on a service. {@code toString} gives the one spelling that the switch writes in headers. */
public sealed interface Subscriber permits IpAddress, TetraAddress, Msisdn, Imei, Mailbox {}
