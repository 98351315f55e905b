// Package school has two types that hold each other.
package school

import "fmt"

// Student sits in a classroom.
type Student struct {
	Name      string
	classroom *Classroom
}

// SetClassroom takes the property "classroom".
func (s *Student) SetClassroom(classroom *Classroom) {
	s.classroom = classroom
	fmt.Printf("Student: %s enters %s\n", s.Name, classroom.Name)
}

// Classroom holds a student.
type Classroom struct {
	Name    string
	student *Student
}

// SetStudent takes the property "student". In a cycle, the student may not be finished yet.
func (c *Classroom) SetStudent(student *Student) {
	c.student = student
	fmt.Printf("Classroom: %s admits a student, so far named %q\n", c.Name, student.Name)
}
