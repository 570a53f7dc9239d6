"""Times the methods of Waveshare's demos on OpenCV, on one thread and without their drawing.

Arguments: the task, the ONNX file for `objects`, and JPEG files. Prints JSON.
"""
import json
import resource
import statistics
import sys
import time

import cv2
import numpy

CASCADE = '/usr/share/opencv4/haarcascades/haarcascade_frontalface_default.xml'
task, network, *files = sys.argv[1:]
images = [cv2.imread(file) for file in files]
cv2.setNumThreads(1)


def outlines(mask):
    return cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]


def motion():
    mean = cv2.cvtColor(images[0], cv2.COLOR_BGR2GRAY).astype(float)

    def run(image):
        grey = cv2.GaussianBlur(cv2.cvtColor(image, cv2.COLOR_BGR2GRAY), (21, 21), 0)
        cv2.accumulateWeighted(grey, mean, 0.5)
        change = cv2.absdiff(grey, cv2.convertScaleAbs(mean))
        mask = cv2.threshold(change, 5, 255, cv2.THRESH_BINARY)[1]
        return [shape for shape in outlines(mask) if cv2.contourArea(shape) >= 2000]
    return run


def colour():
    def run(image):
        hsv = cv2.cvtColor(cv2.GaussianBlur(image, (11, 11), 0), cv2.COLOR_BGR2HSV)
        mask = cv2.inRange(hsv, (90, 160, 150), (105, 255, 255))
        mask = cv2.morphologyEx(mask, cv2.MORPH_OPEN, None, iterations=5)
        return max(outlines(mask), key=cv2.contourArea, default=None)
    return run


def line():
    def run(image):
        mask = cv2.inRange(cv2.cvtColor(image, cv2.COLOR_BGR2HSV), (25, 150, 70), (42, 255, 255))
        return [numpy.flatnonzero(mask[int(share * len(mask))]) for share in (0.6, 0.9)]
    return run


def faces():
    cascade = cv2.CascadeClassifier(CASCADE)
    return lambda image: cascade.detectMultiScale(
        cv2.cvtColor(image, cv2.COLOR_BGR2GRAY), 1.2, 5, minSize=(20, 20))


def objects():
    net = cv2.dnn.readNetFromONNX(network)

    def run(image):
        net.setInput(cv2.dnn.blobFromImage(image, 1 / 127.5, (300, 300), (127.5,) * 3))
        return net.forward(net.getUnconnectedOutLayersNames())
    return run


method = globals()[task]()
times = []
for turn in range(12 if task in ('faces', 'objects') else 100):
    began = time.process_time()
    method(images[turn % len(images)])
    times.append(1000 * (time.process_time() - began))
print(json.dumps({
    'milliseconds': statistics.median(times[2:]),
    'megabytes': resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024,
}))
