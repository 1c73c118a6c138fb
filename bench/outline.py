"""A made-up reserve as GeoJSON: a ragged coast of 1,600 vertices around four lakes of 100 each."""
import json
import math
import random


def ring(chance, count, radius, east, north):
    """Harmonics that fall off like 1/k make it rough at every scale, as a mapped coast is."""
    waves = [(k, chance.gauss(0, 0.12) / k, chance.uniform(0, math.tau)) for k in range(2, count // 4)]
    points = []
    for i in range(count):
        angle = math.tau * i / count
        r = radius * (1 + sum(size * math.cos(k * angle + phase) for k, size, phase in waves))
        points.append([round(11 + (east + r * math.cos(angle)) / 74600, 7),
                       round(48 + (north + r * math.sin(angle)) / 111200, 7)])
    return points + points[:1]


def geojson():
    chance = random.Random(1)
    lakes = [(900, 500), (-1000, 700), (-600, -1100), (1100, -900)]
    rings = [ring(chance, 1600, 3000, 0, 0)] + [ring(chance, 100, 250, *place) for place in lakes]
    return json.dumps({"type": "Polygon", "coordinates": rings})
