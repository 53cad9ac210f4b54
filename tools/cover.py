"""Draw the picture on the landing page and in the README: python -m tools.cover"""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.colors import to_rgb

from gwbe.plotting import ORANGE, SKY

COVER = Path(__file__).resolve().parents[1] / "book" / "_static" / "cover.jpg"
# Places are complex numbers, in wavelengths.
WIDTH, HEIGHT, ANTENNAS = 100, 46, 56
STATIONS = (4 + 23j, 96 + 23j)
USERS = (33 + 36j, 64 + 11j)


def channel(station: complex, places: np.ndarray) -> np.ndarray:
    """Line-of-sight phases from a half-wavelength array that lies along the y axis."""
    antennas = station + 0.5j * (np.arange(ANTENNAS) - (ANTENNAS - 1) / 2)
    return np.exp(-2j * np.pi * abs(places[..., None] - antennas))


def glow(station: complex, ground: np.ndarray) -> np.ndarray:
    """The brightness, from 0 to 1, of a beam along the sum of both users' channels."""
    beam = channel(station, np.array(USERS)).sum(axis=0).conj()
    field = np.array([channel(station, row) @ beam for row in ground]) / ANTENNAS
    in_front = (ground.real - station.real) * (WIDTH / 2 - station.real) > 0
    ripples = 0.72 + 0.28 * np.cos(np.angle(field))
    return np.minimum(abs(field), 1) ** 1.5 * ripples * in_front


def main() -> None:
    ground = np.linspace(0, WIDTH, 1600) + 1j * np.linspace(0, HEIGHT, 736)[:, None]
    light = np.array(to_rgb("#0a1222"))
    figure = plt.figure(figsize=(8, 8 * HEIGHT / WIDTH))
    ax = figure.add_axes((0, 0, 1, 1))
    for number, (station, user, colour) in enumerate(
        zip(STATIONS, USERS, (SKY, ORANGE), strict=True), 1
    ):
        light = light + 1.25 * glow(station, ground)[..., None] * to_rgb(colour)
        ends = station.imag + np.array([-1, 1]) * ANTENNAS / 4
        ax.plot([station.real] * 2, ends, color=colour, linewidth=4)
        ax.plot(user.real, user.imag, "o", color=colour, markeredgecolor="white", mew=2, ms=11)
        side = "left" if number == 1 else "right"
        ax.text(station.real, 3, f"Base station {number}", color="white", size=13, ha=side)
        above = 5 if number == 1 else -6.5
        ax.text(user.real, user.imag + above, f"User {number}", color="white", size=13, ha="center")
    ax.imshow(np.minimum(light, 1), extent=(0, WIDTH, 0, HEIGHT), origin="lower")
    ax.set_axis_off()
    figure.savefig(COVER, dpi=200, pil_kwargs={"quality": 85})


if __name__ == "__main__":
    main()
