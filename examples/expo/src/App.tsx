import { useEffect, useState } from "react";
import { Button, StyleSheet, Text, View } from "react-native";
import Animated, {
  Easing,
  useAnimatedStyle,
  useSharedValue,
  withRepeat,
  withTiming,
  type SharedValue,
} from "react-native-reanimated";
import { flutter, mix } from "./motion";
import { settle } from "./rope";
import type { Vector } from "./vector";

/** Runs from 0 to 1, again and again. */
function usePhase(duration: number): SharedValue<number> {
  const phase = useSharedValue(0);
  useEffect(() => phase.set(withRepeat(withTiming(1, { duration, easing: Easing.linear }), -1)), [phase, duration]);
  return phase;
}

function Bead({ place, phase }: { place: Vector; phase: SharedValue<number> }) {
  const style = useAnimatedStyle(() => ({
    opacity: mix(1, 0.3, place.y / 400),
    transform: [{ translateX: place.x + flutter(phase.get(), place.y) }, { translateY: place.y }],
  }));
  return <Animated.View style={[styles.bead, style]} />;
}

export function App() {
  const [wind, setWind] = useState(1);
  const phase = usePhase(1600);
  const beads = settle(wind);
  return (
    <View style={styles.screen}>
      <View style={styles.rope}>
        {beads.map((place, index) => (
          <Bead key={index} place={place} phase={phase} />
        ))}
      </View>
      <Text>Wind: {wind}</Text>
      <Button title="More wind" onPress={() => setWind((wind + 1) % 4)} />
    </View>
  );
}

const styles = StyleSheet.create({
  screen: { flex: 1, alignItems: "center", justifyContent: "center" },
  rope: { width: 260, height: 400 },
  bead: { position: "absolute", width: 12, height: 12, borderRadius: 6, backgroundColor: "teal" },
});
