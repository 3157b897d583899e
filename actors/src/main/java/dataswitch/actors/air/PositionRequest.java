package dataswitch.actors.air;

import dataswitch.actors.location.RadioId;
import java.time.Duration;

/** An application wants a radio's position this often. The radio may be another application's. */
public record PositionRequest(String application, RadioId radio, Duration interval) {}
